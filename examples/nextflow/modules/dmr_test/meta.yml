name: dmr_test
description: Tests each site or region, and adjusts the p-values. Both need the whole table.
keywords: [sitepipe, methylation, epigenetics]
tools:
  - sitepipe:
      description: Runs dmr-test, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - counts:
        type: file
        description: Site tables. Several are parts of one table, in the order of the genome.
  - - sheet:
        type: file
        description: The sample sheet.
  - - design:
        type: map
        description: Flags of dmr-test by name, without their dashes. It may be empty.
output:
  - results:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}.tests.tsv.gz":
          type: file
          description: The results, with q-values.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
