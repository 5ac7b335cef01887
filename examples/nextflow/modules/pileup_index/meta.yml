name: pileup_index
description: Sorts and indexes a per-site file of any format, so that a shard reads only its own part.
keywords: [sitepipe, methylation, epigenetics]
tools:
  - sitepipe:
      description: Runs pileup-merge, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - pileup:
        type: file
        description: The calls of the sample `meta.id`.
  - - sizes:
        type: file
        description: Contig names and lengths. They must list every contig that has sites.
output:
  - sites:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}.sites.tsv.gz":
          type: file
          description: The site table, and its index.
      - "*.sites.tsv.gz.{tbi,csi}":
          type: file
          description: The site table, and its index.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
