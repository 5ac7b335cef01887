# From biomodal's Zarr stores to QC, DMRs, genes and figures. See sitepipe-workflows(7).
#
#   make -f store.mk -j 4 SHEET=samples.csv STORES='run1.zarrz run2.zarrz' MODIFICATIONS=mc,hmc
OUT = store
STORES = run.zarrz
# Some of mc, hmc and modc, with commas. By default, those that zarr-info lists.
MODIFICATIONS =
# The least mean coverage of a CpG over the samples.
MIN_COVERAGE = 0

# A track reads one file, so several stores are first joined into one table.
TRACE_DATA := $(if $(word 2,$(STORES)),$(OUT)/sites.tsv.gz,$(STORES))
SITE_FILES := $(STORES) $(OUT)/.slice
override SITES = zarr-slice $(SLICE) --binary | site-filter --min-coverage $(MIN_COVERAGE) --binary
include $(dir $(lastword $(MAKEFILE_LIST)))dmrs.mk

$(call require,$(STORES))
SLICE := $(STORES) --sample-ids $(call with_commas,$(SAMPLES)) $(call flag,--codes,$(MODIFICATIONS))

$(OUT)/.checksums: $(STORES) $(call setting,inputs,$(STORES) $(SHEET) $(REGIONS) $(GENES))

$(OUT)/.slice: $(call setting,slice,$(SLICE) $(MIN_COVERAGE))
	@touch $@

$(OUT)/sites.tsv.gz: $(SITE_FILES) | $(OUT)/.checked
	$(SITES) | site-filter -o $@ --tabix
