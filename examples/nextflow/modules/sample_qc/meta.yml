name: sample_qc
description: Measures each sample's coverage, methylation and likeness to the others.
keywords: [sitepipe, methylation, epigenetics]
tools:
  - sitepipe:
      description: Runs sample-qc, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - sites:
        type: file
        description: Site tables. Several are parts of one table, in the order of the genome.
output:
  - table:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}.qc.tsv":
          type: file
          description: The table for PLOT_QC.
  - multiqc:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}_mqc.tsv":
          type: file
          description: A table for MultiQC.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
