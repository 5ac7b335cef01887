// Pipelines written for 0.1.0 include this file.
include { SITE_SELECT } from './site_select/main'
