name: vcf_diversity
description: Counts the terms of the population statistics at each site.
keywords: [sitepipe, population genetics, diversity]
tools:
  - sitepipe:
      description: Runs vcf-diversity, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - contigs:
        type: list
        description: "The contigs to take, or `[]` for all."
    - region:
        type: string
        description: "A region of one of them, or `[]`."
    - mask:
        type: file
        description: "The callable sites, or `[]`."
  - - vcf:
        type: file
        description: The genotypes.
    - index:
        type: file
        description: "Its index, or `[]`."
  - - populations:
        type: file
        description: "Each sample's population, or `[]`."
  - - sizes:
        type: file
        description: "Contig names and lengths, or `[]`."
  - - roh:
        type: file
        description: "Runs of homozygosity, or `[]`."
  - - settings:
        type: map
        description: Flags of vcf-diversity by name, without their dashes. It may be empty.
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
