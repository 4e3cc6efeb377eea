<?xml version="1.0"?>
<!-- The joints of crane.urdf, on links without shapes. -->
<robot name="$(arg name)" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:arg name="name" default="crane"/>
  <xacro:arg name="claws" default="true"/>
  <xacro:include filename="$(find crane_description)/urdf/parts.xacro"/>
  <xacro:property name="limits" value="${xacro.load_yaml('$(find crane_description)/config/limits.yaml')}"/>
  <xacro:property name="height" value="0.5"/>
  <link name="foot"/>
  <xacro:part name="slew" type="continuous" parent="foot" child="mast" axis="0 0 1">
    <origin xyz="0 0 ${height / 5}"/>
  </xacro:part>
  <xacro:part name="jib-lift" parent="mast" child="jib" axis="0 -1 0">
    <origin xyz="0 0 ${height}" rpy="0.1 0 0.2"/>
  </xacro:part>
  <xacro:part name="reach" type="prismatic" parent="jib" child="trolley">
    <origin xyz="0 0 -0.03"/>
  </xacro:part>
  <xacro:if value="$(arg claws)">
    <xacro:claw side="left" sign="1"/>
    <xacro:claw side="right" sign="-1"/>
  </xacro:if>
</robot>
