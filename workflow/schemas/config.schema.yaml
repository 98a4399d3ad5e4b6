$schema: https://json-schema.org/draft/2020-12/schema
description: The config of a run. config/README.md explains every key.
type: object
additionalProperties: false
properties:
  version: {const: 1}
  scale: {enum: [smoke, quick, paper, precise]}
  seed: {type: integer, minimum: 0}
  studies:
    type: array
    minItems: 1
    uniqueItems: true
    items: {type: string}
  replicate_factor: {$ref: "#/$defs/count"}
  job_minutes: {type: number, minimum: 0}
  results_dir: {$ref: "#/$defs/folder"}
  data_dir: {$ref: "#/$defs/folder"}
  download_url: {type: string, pattern: "^https?://"}
  figures:
    type: object
    additionalProperties: false
    properties:
      width: {type: number, minimum: 2, maximum: 30}
      font: {type: string}
      font_size: {type: number, minimum: 4, maximum: 30}
      dpi: {type: number, minimum: 30, maximum: 1200}
      formats: {type: array, minItems: 1, uniqueItems: true, items: {enum: [png, pdf, svg]}}
  # Each study adds its name here, as a $defs/study.

$defs:
  count: {type: integer, minimum: 1}
  # Snakemake reads braces in a path as wildcards.
  folder: {type: string, pattern: "^[^{}]+$"}
  by_scale:
    type: object
    additionalProperties: false
    required: [smoke, quick, paper]
    properties:
      smoke: {$ref: "#/$defs/count"}
      quick: {$ref: "#/$defs/count"}
      paper: {$ref: "#/$defs/count"}
      precise: {$ref: "#/$defs/count"}
  grid:
    type: object
    additionalProperties:
      $ref: "#/$defs/value"
  # A list within an axis is a vector.
  value:
    type: [number, string, boolean, array]
    minItems: 1
    items: {$ref: "#/$defs/value"}
  experiment:
    type: object
    additionalProperties: false
    required: [grid, replicates]
    properties:
      grid:
        anyOf:
          - $ref: "#/$defs/grid"
          - {type: array, minItems: 1, items: {$ref: "#/$defs/grid"}}
      smoke: {$ref: "#/$defs/grid"}
      add: {$ref: "#/$defs/grid"}
      together: {type: array, items: {type: string}}
      competitors:
        type: object
        propertyNames: {minLength: 1}
        additionalProperties: {type: string, pattern: '^[\w.]+:[\w.]+$'}
      inputs: {type: array, items: {type: string, minLength: 1}}
      time_limit: {type: number, exclusiveMinimum: 0}
      hypotheses: {type: object, additionalProperties: {enum: [H0, H1]}}
      replicates: {$ref: "#/$defs/by_scale"}
      block: {$ref: "#/$defs/count"}
      shard: {$ref: "#/$defs/count"}
      cost:
        type: object
        additionalProperties: false
        required: [seconds, bytes]
        properties:
          seconds: {type: number, exclusiveMinimum: 0}
          bytes: {type: number, exclusiveMinimum: 0}
  table:
    type: object
    additionalProperties: false
    required: [mcse]
    properties:
      mcse: {type: number, exclusiveMinimum: 0}
      max_replicates: {$ref: "#/$defs/count"}
  study:
    type: object
    additionalProperties: false
    required: [experiments]
    properties:
      resamples: {$ref: "#/$defs/by_scale"}
      experiments: {type: object, additionalProperties: {$ref: "#/$defs/experiment"}}
      tables: {type: object, additionalProperties: {$ref: "#/$defs/table"}}
