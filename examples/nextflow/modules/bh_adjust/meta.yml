name: bh_adjust
description: Adds q-values to any table of p-values. DMR_TEST does that by itself.
keywords: [sitepipe, methylation, epigenetics]
tools:
  - sitepipe:
      description: Runs bh-adjust, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - tables:
        type: file
        description: Tables with the same header, which are adjusted together.
output:
  - results:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}.adjusted.tsv.gz":
          type: file
          description: The rows, with q-values.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
