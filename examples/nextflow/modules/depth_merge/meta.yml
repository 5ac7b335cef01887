name: depth_merge
description: Makes the mask of callable sites from the depths of all samples.
keywords: [sitepipe, population genetics, diversity]
tools:
  - sitepipe:
      description: Runs depth-merge, whose page in the manual has the flags for ext.args.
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
  - - depths:
        type: file
        description: A file of depths for each sample.
  - - populations:
        type: file
        description: "Each sample's population, or `[]`."
  - - sizes:
        type: file
        description: "Contig names and lengths, or `[]`."
  - - rules:
        type: map
        description: Flags of depth-merge by name, without their dashes. It may be empty.
output:
  - mask:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - "${prefix}.mask.arrow.gz":
          type: file
          description: The mask, as a site table.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
