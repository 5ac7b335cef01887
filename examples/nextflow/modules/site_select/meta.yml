name: site_select
description: Takes one modification from a site table, drops shallow sites, and keeps the region that a shard owns.
keywords: [sitepipe, methylation, epigenetics]
tools:
  - sitepipe:
      description: Runs site-filter, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - sites:
        type: file
        description: Site tables. Several are parts of one table, in the order of the genome.
    - modification:
        type: string
        description: mc, hmc, or modc for both together.
    - region:
        type: string
        description: "The region to keep, or `[]`."
  - - reference:
        type: file
        description: "The FASTA, or `[]`."
    - referenceIndexes:
        type: file
        description: "Its .fai and any .gzi, or `[]`."
  - - settings:
        type: map
        description: Any of minDepth, mergeStrands and windowSize.
output:
  - table:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}.arrow.gz":
          type: file
          description: A site table.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
