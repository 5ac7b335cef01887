// Pipelines written for 0.1.0 include this file.
include { ZARR_INFO } from './zarr_info/main'
