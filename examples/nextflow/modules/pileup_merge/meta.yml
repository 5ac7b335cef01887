name: pileup_merge
description: Joins the per-site files of several samples into one site table.
keywords: [sitepipe, methylation, epigenetics]
tools:
  - sitepipe:
      description: Runs pileup-merge, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - regions:
        type: list
        description: "The regions to join, or `[]` for the whole files."
    - samples:
        type: list
        description: "The samples' names, or `[]` to take them from the files."
    - pileups:
        type: file
        description: A file of any format for each sample.
    - indexes:
        type: file
        description: "Their indexes, or `[]`."
  - - sizes:
        type: file
        description: "Contig names and lengths, or `[]`."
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
