name: dmr_filter
description: Keeps the results that pass thresholds.
keywords: [sitepipe, methylation, epigenetics]
tools:
  - sitepipe:
      description: Runs dmr-filter, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - results:
        type: file
        description: A table of results.
  - - limits:
        type: map
        description: Flags of dmr-filter by name, without their dashes. It may be empty.
output:
  - dmrs:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}.dmrs.bed":
          type: file
          description: The rows that pass.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
