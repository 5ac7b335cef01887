name: modbam_pileup
description: Counts one sample's calls, as a bedMethyl. With a reference it takes only CpGs, unless `ext.sites` has other flags for that, or is ''.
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
    - thresholds:
        type: string
        description: "The value of --filter-threshold, or `[]` to estimate it."
    - regions:
        type: list
        description: "The regions to count, or `[]` for the whole file."
  - - reference:
        type: file
        description: "The FASTA, or `[]`."
    - referenceIndexes:
        type: file
        description: "Its .fai and any .gzi, or `[]`."
output:
  - pileup:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}.bed.gz":
          type: file
          description: The bedMethyl.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
