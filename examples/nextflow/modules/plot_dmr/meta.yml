name: plot_dmr
description: Makes the report on the results.
keywords: [sitepipe, methylation, epigenetics]
tools:
  - sitepipe:
      description: Runs plot-dmr, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - results:
        type: file
        description: A table of results.
    - sites:
        type: file
        description: "The sites that were tested, to show each hit by sample, or `[]`."
output:
  - report:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}.dmrs.html":
          type: file
          description: The report.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
