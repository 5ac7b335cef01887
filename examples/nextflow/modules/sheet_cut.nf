// Pipelines written for 0.1.0 include this file.
include { SHEET_CUT } from './sheet_cut/main'
