// Pipelines written for 0.1.0 include this file.
include { MODBAM_PILEUP } from './modbam_pileup/main'
