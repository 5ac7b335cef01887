name: bed_annotate
description: Adds the genes that each row overlaps, and the nearest one.
keywords: [sitepipe, methylation, epigenetics]
tools:
  - sitepipe:
      description: Runs bed-annotate, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - results:
        type: file
        description: A table of results.
  - - genes:
        type: file
        description: A GFF3 or GTF.
output:
  - table:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}.genes.tsv.gz":
          type: file
          description: The rows, with their genes.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
