// Pipelines written for 0.1.0 include this file.
include { EXPORT_DMR } from './export_dmr/main'
