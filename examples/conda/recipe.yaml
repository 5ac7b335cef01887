# A conda package of the archive that `make archive` writes. See sitepipe-installing(7).
#
#   SITEPIPE_ARCHIVE=$PWD/sitepipe-VERSION-linux-x64.tar.gz rattler-build build --recipe recipe.yaml -c conda-forge
context:
  archive: ${{ env.get("SITEPIPE_ARCHIVE") }}

package:
  name: sitepipe
  version: ${{ ((archive | split("/")) | last | split("-"))[1] }}

source:
  path: ${{ archive }}

build:
  script:
    - mkdir -p "$PREFIX/lib/sitepipe" "$PREFIX/bin"
    - cp -R bin build examples node_modules package.json "$PREFIX/lib/sitepipe"
    - cp -R share "$PREFIX"
    - for tool in bin/*; do ln -s "../lib/sitepipe/$tool" "$PREFIX/$tool"; done
  dynamic_linking:
    # The one compiled file, which draws PNGs, needs only the system's C library.
    binary_relocation: false

requirements:
  run:
    - nodejs >=20.19,<21|>=22.2

tests:
  - script:
      - sitepipe demo demo

about:
  summary: Small Unix stream filters for DNA methylation and population genetics
  license: MIT
  license_file:
    - LICENSE
    - LICENSES-OF-PACKAGES
