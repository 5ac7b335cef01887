name: export_dmr
description: Writes a BED, a summary and a tracks file for each contrast. The tracks files look for the counts and the copy of the sheet beside themselves.
keywords: [sitepipe, methylation, epigenetics]
tools:
  - sitepipe:
      description: Runs export-dmr, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - results:
        type: file
        description: The output of DMR_TEST.
    - counts:
        type: file
        description: The table that was tested.
  - - sheet:
        type: file
        description: The sample sheet.
  - - settings:
        type: map
        description: Flags of export-dmr by name, without their dashes. It may be empty.
output:
  - files:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "{DMR,dmr}_*.{bed,bed.gz,summary.txt,ini}":
          type: file
          description: The files of each contrast.
  - sheet:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "*.samples.*":
          type: file
          description: A copy of the sheet.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
