name: bed_window
description: Sums a site table over regions, or else over windows.
keywords: [sitepipe, methylation, epigenetics]
tools:
  - sitepipe:
      description: Runs bed-window, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - shards:
        type: file
        description: Site tables. Several are parts of one table, in the order of the genome.
  - - regions:
        type: file
        description: "A BED, or `[]`."
  - - windowSize:
        type: integer
        description: "The width of a window, or `[]`."
  - - sizes:
        type: file
        description: "Contig names and lengths, or `[]`."
output:
  - counts:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}.counts.tsv.gz":
          type: file
          description: The sums, as a site table.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
