// Pipelines written for 0.1.0 include this file.
include { BED_WINDOW } from './bed_window/main'
