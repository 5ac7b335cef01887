// Pipelines written for 0.1.0 include this file.
include { DEPTH_MERGE } from './depth_merge/main'
