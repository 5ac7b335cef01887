// Pipelines written for 0.1.0 include this file.
include { ZARR_SLICE } from './zarr_slice/main'
