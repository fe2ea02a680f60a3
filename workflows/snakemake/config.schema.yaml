$schema: https://json-schema.org/draft/2020-12/schema
description: The keys of config.yaml. A misspelt one is refused.
type: object
additionalProperties: false
properties:
  reads: {type: [string, array], items: {type: string}}
  outdir: {type: string}
  method: {enum: [variants, group, cluster]}
  shards: {type: integer, minimum: 1}
  eps: {type: [number, "null"], minimum: 0}
  min_samples: {type: [integer, "null"], minimum: 1}
  sample_size: {type: integer, minimum: 1}
  seed: {type: integer}
  eps_scale: {type: number, exclusiveMinimum: 0}
  matrix_flags: {type: string}
  cluster_flags: {type: string}
  min_size: {type: [integer, "null"], minimum: 1}
  group_flags: {type: string}
  input_flags: {type: string}
  samples: {type: string}
  primers: {type: string}
  regions: {type: string}
  variants_flags: {type: string}
  mates_flags: {type: string}
  merge_flags: {type: string}
