// Pipelines written for 0.1.0 include this file.
include { PILEUP_INDEX } from './pileup_index/main'
