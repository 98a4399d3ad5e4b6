$schema: https://json-schema.org/draft/2020-12/schema
description: A study's about.yaml. docs/your-study.md explains every key.
type: object
additionalProperties: false
properties:
  authors: {type: string}
  title: {type: string}
  citation: {type: string}
  claim: {type: string}
  finding: {type: string}
  tables: {type: object, additionalProperties: {$ref: "#/$defs/table"}}
  figures: {type: object, additionalProperties: {type: string}}
  symbols: {type: object, additionalProperties: {type: string}}
  readings: {type: object, additionalProperties: {$ref: "#/$defs/reading"}}
  claims: {type: object, additionalProperties: {$ref: "#/$defs/claim"}}

$defs:
  cells: {type: array, items: {type: object, required: [table], properties: {table: {type: string}}}}
  reading:
    type: object
    additionalProperties: false
    required: [question, cells, rules, adopted]
    properties:
      question: {type: string}
      cells: {$ref: "#/$defs/cells"}
      rules: {type: object, minProperties: 2, additionalProperties: {type: string}}
      adopted: {type: [string, number]}
      as_printed: {type: [string, number]}
      chosen_on: {$ref: "#/$defs/cells"}
      seeds_seen: {type: array, items: {type: integer}}
      note: {type: string}
  claim:
    type: object
    additionalProperties: false
    required: [claim, criterion]
    properties:
      claim: {type: string}
      criterion: {type: string}
      source: {type: string}
      ours: {type: boolean}
  keys: {type: array, items: {type: string}}
  table:
    type: object
    additionalProperties: false
    required: [title]
    properties:
      title: {type: string}
      heading: {type: string}
      column_order: {$ref: "#/$defs/keys"}
      digits_by: {$ref: "#/$defs/keys"}
      panels: {$ref: "#/$defs/keys"}
      rows: {$ref: "#/$defs/keys"}
      columns: {$ref: "#/$defs/keys"}
      paper_replicates: {type: [integer, object], additionalProperties: {type: integer}}
      rounded_to: {type: number, exclusiveMinimum: 0}
      percent: {type: boolean}
      hidden: {type: boolean}
      rereads: {type: string}
      data: {type: string}
