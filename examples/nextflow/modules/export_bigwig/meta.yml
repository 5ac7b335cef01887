name: export_bigwig
description: Writes one sample's percentage of modified calls as a bigWig.
keywords: [sitepipe, methylation, epigenetics]
tools:
  - sitepipe:
      description: Runs export-bigwig, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - calls:
        type: file
        description: "One sample's calls: a site table, or a per-site file of any format."
  - - sizes:
        type: file
        description: "Contig names and lengths, or `[]` for a table that declares them."
output:
  - bigwig:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}.bw":
          type: file
          description: The bigWig.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
