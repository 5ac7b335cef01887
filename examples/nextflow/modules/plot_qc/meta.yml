name: plot_qc
description: Makes the report on the samples.
keywords: [sitepipe, methylation, epigenetics]
tools:
  - sitepipe:
      description: Runs plot-qc, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - table:
        type: file
        description: The output of SAMPLE_QC.
  - - sheet:
        type: file
        description: "The sample sheet, or `[]`."
  - - settings:
        type: map
        description: Flags of plot-qc by name, without their dashes. It may be empty.
output:
  - report:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}.qc.html":
          type: file
          description: The report.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
