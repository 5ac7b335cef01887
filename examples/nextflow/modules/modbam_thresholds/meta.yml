name: modbam_thresholds
description: Estimates a sample's thresholds from its whole file. Shards that each made their own would filter differently. With a reference it takes only CpGs, unless `ext.sites` has other flags for that, or is ''.
keywords: [sitepipe, methylation, epigenetics]
tools:
  - sitepipe:
      description: Runs modbam-pileup, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - reads:
        type: file
        description: A BAM or CRAM with MM and ML tags, sorted by position.
    - index:
        type: file
        description: "Its index, or `[]`."
  - - reference:
        type: file
        description: "The FASTA, or `[]`."
    - referenceIndexes:
        type: file
        description: "Its .fai and any .gzi, or `[]`."
output:
  - thresholds:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}.thresholds.txt":
          type: file
          description: A value for --filter-threshold.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
