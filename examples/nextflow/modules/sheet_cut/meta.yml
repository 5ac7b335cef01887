name: sheet_cut
description: Lists the samples of a sheet, and fails if it lacks a column that is needed.
keywords: [sitepipe, methylation, epigenetics]
tools:
  - sitepipe:
      description: Runs sheet-cut, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - sheet:
        type: file
        description: The sample sheet.
  - - columns:
        type: list
        description: "The columns to add, or `[]`."
output:
  - samples:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}.ids.tsv":
          type: file
          description: A line for each sample.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
