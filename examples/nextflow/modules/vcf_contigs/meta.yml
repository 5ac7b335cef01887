name: vcf_contigs
description: Lists the contigs that a VCF's header declares, with their lengths.
keywords: [sitepipe, population genetics, diversity]
tools:
  - sitepipe:
      description: Runs awk, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - vcf:
        type: file
        description: A VCF, gzipped or not.
output:
  - sizes:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}.contigs.tsv":
          type: file
          description: A name and a number on each line.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
