// Pipelines written for 0.1.0 include this file.
include { POP_STATISTIC } from './pop_statistic/main'
