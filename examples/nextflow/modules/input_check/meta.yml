name: input_check
description: Fails at once on a design that cannot be tested, or on genes or regions that cannot be read. It tests a table that has the samples and no rows.
keywords: [sitepipe, methylation, epigenetics]
tools:
  - sitepipe:
      description: Runs dmr-test, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - sheet:
        type: file
        description: The sample sheet.
  - - design:
        type: map
        description: Flags of dmr-test by name, without their dashes. It may be empty.
  - - genes:
        type: file
        description: "A GFF3 or GTF, or `[]`."
  - - regions:
        type: file
        description: "A BED, or `[]`."
output:
  - checked:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - checked:
          type: file
          description: An empty file.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
