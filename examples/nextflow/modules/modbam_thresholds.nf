// Pipelines written for 0.1.0 include this file.
include { MODBAM_THRESHOLDS } from './modbam_thresholds/main'
