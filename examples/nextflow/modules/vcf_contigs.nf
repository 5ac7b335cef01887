// Pipelines written for 0.1.0 include this file.
include { VCF_CONTIGS } from './vcf_contigs/main'
