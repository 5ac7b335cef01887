name: pop_statistic
description: Writes and draws one population statistic. `meta.minSites` blanks Fst and PBS where variants are few.
keywords: [sitepipe, population genetics, diversity]
tools:
  - sitepipe:
      description: Runs the tool of the statistic, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - counts:
        type: file
        description: The sums of VCF_DIVERSITY over windows or regions.
    - statistic:
        type: string
        description: One of pi, dxy, fst, het, theta, wc, pbs and sfs.
output:
  - table:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}.tsv":
          type: file
          description: The statistic.
  - figure:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}.svg":
          type: file
          description: Its figure.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
