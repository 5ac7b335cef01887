name: zarr_info
description: Lists the contigs of stores, each with its number of rows.
keywords: [sitepipe, methylation, epigenetics]
tools:
  - sitepipe:
      description: Runs zarr-info, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - stores:
        type: file
        description: Zarr stores of the same sites.
output:
  - contigs:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}.contigs.tsv":
          type: file
          description: A name and a number on each line.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
