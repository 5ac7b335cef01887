// Pipelines written for 0.1.0 include this file.
include { VCF_DIVERSITY } from './vcf_diversity/main'
