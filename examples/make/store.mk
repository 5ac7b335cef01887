# From biomodal's Zarr stores to QC, DMRs, genes and figures. See sitepipe-workflows(7).
#
#   make -f store.mk -j 4 SHEET=samples.csv STORES='run1.zarrz run2.zarrz' MODIFICATIONS=mc,hmc
OUT = store
STORES = run.zarrz
# Some of mc, hmc and modc, with commas. By default, those that zarr-info lists.
MODIFICATIONS =
# The least mean coverage of a CpG over the samples.
MIN_COVERAGE = 0

# A track reads one file, so for several stores it draws the sums.
TRACE_DATA := $(if $(word 2,$(STORES)),$(OUT)/counts.tsv.gz,$(STORES))
include $(dir $(lastword $(MAKEFILE_LIST)))dmrs.mk

SLICE := $(STORES) --sample-ids $(call with_commas,$(SAMPLES)) $(call flag,--codes,$(MODIFICATIONS))

$(OUT)/counts.tsv.gz: $(STORES) $(call setting,slice,$(SLICE) $(MIN_COVERAGE))
	zarr-slice $(SLICE) --binary | site-filter --min-coverage $(MIN_COVERAGE) --binary | bed-window $(SUM_FLAGS) -o $@
