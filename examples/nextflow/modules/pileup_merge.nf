// Pipelines written for 0.1.0 include this file.
include { PILEUP_MERGE } from './pileup_merge/main'
