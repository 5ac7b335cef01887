name: zarr_slice
description: Reads stores as a site table, with the strands apart.
keywords: [sitepipe, methylation, epigenetics]
tools:
  - sitepipe:
      description: Runs zarr-slice, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - regions:
        type: list
        description: "The regions to read, or `[]` for everything."
    - samples:
        type: list
        description: "The samples to read, or `[]` for all."
  - - stores:
        type: file
        description: Zarr stores of the same sites.
  - - codes:
        type: list
        description: "The modifications to read, or `[]` for those of the stores."
output:
  - sites:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "*.arrow.gz":
          type: file
          description: The site table, in a file for each region.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
