<?xml version="1.0"?>
<robot xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:macro name="part" params="name parent child type:=revolute axis:='1 0 0' leader:='' *origin">
    <link name="${child}"/>
    <joint name="${name}" type="${type}">
      <parent link="${parent}"/>
      <child link="${child}"/>
      <xacro:insert_block name="origin"/>
      <axis xyz="${axis}"/>
      <xacro:property name="own" value="${limits[name]}"/>
      <limit lower="${own.get('lower', 0)}" upper="${own.get('upper', 0)}" effort="${own.effort}" velocity="${own.velocity}"/>
      <xacro:if value="${leader != ''}"><mimic joint="${leader}" multiplier="-1"/></xacro:if>
    </joint>
  </xacro:macro>
  <xacro:macro name="claw" params="side sign">
    <xacro:part name="${side}-grip" parent="trolley" child="${side}-claw" leader="${'' if sign > 0 else 'left-grip'}">
      <origin xyz="0 ${sign * 0.02} -0.06"/>
    </xacro:part>
  </xacro:macro>
</robot>
