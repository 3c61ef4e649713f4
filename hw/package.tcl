# Packages the RTL as a Vitis kernel.
# Usage: vivado -mode batch -source package.tcl -tclargs WORK_FOLDER OUTPUT.xo SOURCE...

set hw [file dirname [file normalize [info script]]]
set sources [lassign $argv work output]

create_project -force fxfix $work/project
add_files -norecurse $sources
set_property top fxfix [current_fileset]
update_compile_order -fileset sources_1

ipx::package_project -root_dir $work/ip -vendor fxfix -library kernel -taxonomy /KernelIP -import_files
set core [ipx::current_core]
foreach bus {s_axi_control m_axi_gmem} {
  ipx::associate_bus_interfaces -busif $bus -clock ap_clk $core
}
ipx::associate_bus_interfaces -clock ap_clk -reset ap_rst_n $core
set_property sdx_kernel true $core
set_property sdx_kernel_type rtl $core
set_property supported_families {} $core
set_property auto_family_support_level level_2 $core
ipx::create_xgui_files $core
ipx::update_checksums $core
ipx::save_core $core
close_project

package_xo -force -xo_path $output -kernel_name fxfix -ctrl_protocol ap_ctrl_hs \
  -ip_directory $work/ip -kernel_xml $hw/kernel.xml
