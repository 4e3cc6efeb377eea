<?xml version="1.0"?>
<robot name="crane">
  <material name="yellow"><color rgba="1 0.8 0 1"/></material>
  <link name="foot">
    <collision><origin xyz="0 0 0.05"/><geometry><box size="0.3 0.3 0.1"/></geometry></collision>
  </link>
  <link name="mast">
    <inertial>
      <origin xyz="0 0 0.25"/>
      <mass value="2"/>
      <inertia ixx="0.05" iyy="0.05" izz="0.01" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><geometry><mesh filename="package://crane_description/meshes/mast.dae"/></geometry></visual>
    <collision><origin xyz="0 0 0.25"/><geometry><cylinder radius="0.04" length="0.5"/></geometry></collision>
  </link>
  <link name="jib">
    <inertial>
      <origin xyz="0.3 0.01 0" rpy="0.2 0.3 0.1"/>
      <mass value="1.5"/>
      <inertia ixx="0.01" iyy="0.04" izz="0.045" ixy="0.001" ixz="0.002" iyz="0.003"/>
    </inertial>
    <visual><geometry><sphere radius="0.05"/></geometry><material name="yellow"/></visual>
    <collision><geometry><sphere radius="0.05"/></geometry></collision>
    <collision><origin xyz="0.3 0 0"/><geometry><box size="0.6 0.04 0.04"/></geometry></collision>
  </link>
  <link name="trolley">
    <inertial>
      <mass value="0.5"/>
      <inertia ixx="0.001" iyy="0.001" izz="0.001" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <geometry><mesh filename="package://crane_description/meshes/wedge.stl" scale="0.001 0.001 0.001"/></geometry>
    </collision>
  </link>
  <link name="left-claw"/>
  <link name="right-claw"/>
  <joint name="slew" type="continuous">
    <parent link="foot"/><child link="mast"/>
    <origin xyz="0 0 0.1"/><axis xyz="0 0 1"/>
    <limit effort="20" velocity="2"/>
  </joint>
  <joint name="jib-lift" type="revolute">
    <parent link="mast"/><child link="jib"/>
    <origin xyz="0 0 0.5" rpy="0.1 0 0.2"/><axis xyz="0 -1 0"/>
    <limit lower="-1.5" upper="1.5" effort="30" velocity="1.5"/>
    <dynamics damping="0.2"/>
  </joint>
  <joint name="reach" type="prismatic">
    <parent link="jib"/><child link="trolley"/>
    <origin xyz="0 0 -0.03"/>
    <limit lower="0.2" upper="0.6" effort="40" velocity="0.5"/>
  </joint>
  <joint name="left-grip" type="revolute">
    <parent link="trolley"/><child link="left-claw"/>
    <origin xyz="0 0.02 -0.06"/>
    <limit lower="0" upper="0.8" effort="1" velocity="1"/>
  </joint>
  <joint name="right-grip" type="revolute">
    <parent link="trolley"/><child link="right-claw"/>
    <origin xyz="0 -0.02 -0.06"/>
    <limit lower="-0.8" upper="0" effort="1" velocity="1"/>
    <mimic joint="left-grip" multiplier="-1"/>
  </joint>
  <gazebo reference="jib"><material>Gazebo/Yellow</material></gazebo>
</robot>
