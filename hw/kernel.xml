<?xml version="1.0" encoding="UTF-8"?>
<root versionMajor="1" versionMinor="6">
  <kernel name="fxfix" language="ip_c" vlnv="fxfix:kernel:fxfix:1.0" attributes=""
          preferredWorkGroupSizeMultiple="0" workGroupSize="1" interrupt="true" hwControlProtocol="ap_ctrl_hs">
    <ports>
      <port name="s_axi_control" mode="slave" range="0x1000" dataWidth="32" portType="addressable" base="0x0"/>
      <port name="m_axi_gmem" mode="master" range="0xFFFFFFFFFFFFFFFF" dataWidth="256" portType="addressable" base="0x0"/>
    </ports>
    <args>
      <arg name="events" id="0" addressQualifier="1" port="m_axi_gmem" offset="0x10" size="0x8" type="void*" hostOffset="0x0" hostSize="0x8"/>
      <arg name="results" id="1" addressQualifier="1" port="m_axi_gmem" offset="0x1c" size="0x8" type="void*" hostOffset="0x0" hostSize="0x8"/>
      <arg name="event_count" id="2" addressQualifier="0" port="s_axi_control" offset="0x28" size="0x4" type="uint" hostOffset="0x0" hostSize="0x4"/>
      <arg name="answer_room" id="3" addressQualifier="0" port="s_axi_control" offset="0x30" size="0x4" type="uint" hostOffset="0x0" hostSize="0x4"/>
      <arg name="batch" id="4" addressQualifier="0" port="s_axi_control" offset="0x38" size="0x4" type="uint" hostOffset="0x0" hostSize="0x4"/>
    </args>
  </kernel>
</root>
