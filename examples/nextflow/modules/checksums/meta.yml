name: checksums
description: Gives the SHA-256 of an input, or of each file of a folder, under the path in `meta.id`.
keywords: [sitepipe, methylation, epigenetics]
tools:
  - sitepipe:
      description: Runs sha256sum, whose page in the manual has the flags for ext.args.
      licence: [MIT]
input:
  - - meta:
        type: map
        description: The sample or cohort, with at least an `id`.
    - input:
        type: file
        description: A file or a folder.
output:
  - sums:
      - meta:
          type: map
          description: The sample or cohort, with at least an `id`.
      - checksums.txt:
          type: file
          description: Lines that `sha256sum --check` reads.
  - versions:
      - versions.yml:
          type: file
          description: The version of sitepipe.
