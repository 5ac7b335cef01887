// Pipelines written for 0.1.0 include this file.
include { DMR_TEST } from './dmr_test/main'
