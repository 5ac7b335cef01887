name: export_bedgraph
description: Writes one sample's percentage of modified calls as a bedGraph.
keywords: [sitepipe, methylation, epigenetics]
tools:
  - sitepipe:
      description: Runs export-bedgraph, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - calls:
        type: file
        description: "One sample's calls: a site table, or a per-site file of any format."
output:
  - bedgraph:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}.bedgraph.gz":
          type: file
          description: The bedGraph.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
