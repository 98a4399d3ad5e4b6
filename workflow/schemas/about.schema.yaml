$schema: https://json-schema.org/draft/2020-12/schema
description: A study's about.yaml. docs/your-study.md explains every key.
type: object
additionalProperties: false
properties:
  authors: {type: string}
  citation: {type: string}
  claim: {type: string}
  finding: {type: string}
  tables: {type: object, additionalProperties: {$ref: "#/$defs/table"}}
  figures: {type: object, additionalProperties: {type: string}}

$defs:
  keys: {type: array, items: {type: string}}
  table:
    type: object
    additionalProperties: false
    required: [title]
    properties:
      title: {type: string}
      panels: {$ref: "#/$defs/keys"}
      rows: {$ref: "#/$defs/keys"}
      columns: {$ref: "#/$defs/keys"}
      paper_replicates: {type: [integer, object], additionalProperties: {type: integer}}
      rounded_to: {type: number, exclusiveMinimum: 0}
      rereads: {type: string}
      data: {type: string}
