<?xml version="1.0"?>
<!-- Heron: a six-joint arm with an offset wrist, made for the gallery. At zero it points straight up.
     scripts/heron-meshes.ts makes its meshes, which are in millimetres. -->
<robot name="heron">
  <material name="shell"><color rgba="0.89 0.91 0.92 1"/></material>
  <material name="teal"><color rgba="0.13 0.56 0.58 1"/></material>
  <material name="graphite"><color rgba="0.25 0.27 0.31 1"/></material>
  <material name="steel"><color rgba="0.6 0.64 0.68 1"/></material>

  <link name="base">
    <visual>
      <geometry><mesh filename="meshes/base.stl" scale="0.001 0.001 0.001"/></geometry>
      <material name="graphite"/>
    </visual>
    <collision>
      <geometry><mesh filename="meshes/base.stl" scale="0.001 0.001 0.001"/></geometry>
    </collision>
  </link>

  <joint name="pan" type="revolute">
    <parent link="base"/>
    <child link="shoulder"/>
    <origin xyz="0 0 0.08"/>
    <axis xyz="0 0 1"/>
    <limit lower="-6.2832" upper="6.2832" velocity="2.1" effort="150"/>
  </joint>
  <link name="shoulder">
    <visual>
      <geometry><mesh filename="meshes/motor.stl" scale="0.001 0.001 0.001"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <geometry><mesh filename="meshes/motor.stl" scale="0.001 0.001 0.001"/></geometry>
    </collision>
    <visual>
      <geometry><mesh filename="meshes/cap.stl" scale="0.001 0.001 0.001"/></geometry>
      <material name="teal"/>
    </visual>
    <collision>
      <geometry><mesh filename="meshes/cap.stl" scale="0.001 0.001 0.001"/></geometry>
    </collision>
    <visual>
      <origin xyz="0 0.043 0.066" rpy="-1.570796326795 0 0"/>
      <geometry><cylinder radius="0.054" length="0.05"/></geometry>
      <material name="graphite"/>
    </visual>
    <collision>
      <origin xyz="0 0.043 0.066" rpy="-1.570796326795 0 0"/>
      <geometry><cylinder radius="0.054" length="0.05"/></geometry>
    </collision>
  </link>

  <joint name="lift" type="revolute">
    <parent link="shoulder"/>
    <child link="upper_arm"/>
    <origin xyz="0 0.068 0.066"/>
    <axis xyz="0 1 0"/>
    <limit lower="-6.2832" upper="6.2832" velocity="2.1" effort="150"/>
  </joint>
  <link name="upper_arm">
    <visual>
      <origin rpy="-1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/motor.stl" scale="0.001 0.001 0.001"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <origin rpy="-1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/motor.stl" scale="0.001 0.001 0.001"/></geometry>
    </collision>
    <visual>
      <origin rpy="-1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/cap.stl" scale="0.001 0.001 0.001"/></geometry>
      <material name="teal"/>
    </visual>
    <collision>
      <origin rpy="-1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/cap.stl" scale="0.001 0.001 0.001"/></geometry>
    </collision>
    <visual>
      <origin xyz="0 0.06 0"/>
      <geometry><mesh filename="meshes/upper-arm.stl" scale="0.001 0.001 0.001"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <origin xyz="0 0.06 0"/>
      <geometry><mesh filename="meshes/upper-arm.stl" scale="0.001 0.001 0.001"/></geometry>
    </collision>
    <visual>
      <origin xyz="0 0.004 0.42" rpy="-1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/motor.stl" scale="0.00088 0.00088 0.00088"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <origin xyz="0 0.004 0.42" rpy="-1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/motor.stl" scale="0.00088 0.00088 0.00088"/></geometry>
    </collision>
    <visual>
      <origin xyz="0 0.004 0.42" rpy="-1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/cap.stl" scale="0.00088 0.00088 0.00088"/></geometry>
      <material name="teal"/>
    </visual>
    <collision>
      <origin xyz="0 0.004 0.42" rpy="-1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/cap.stl" scale="0.00088 0.00088 0.00088"/></geometry>
    </collision>
  </link>

  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/>
    <child link="forearm"/>
    <origin xyz="0 0 0.42"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.8" upper="2.8" velocity="2.6" effort="100"/>
  </joint>
  <link name="forearm">
    <visual>
      <origin rpy="-1.570796326795 0 0"/>
      <geometry><cylinder radius="0.048" length="0.012"/></geometry>
      <material name="graphite"/>
    </visual>
    <collision>
      <origin rpy="-1.570796326795 0 0"/>
      <geometry><cylinder radius="0.048" length="0.012"/></geometry>
    </collision>
    <visual>
      <origin xyz="0 -0.002 0" rpy="1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/motor.stl" scale="0.00084 0.00084 0.00084"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <origin xyz="0 -0.002 0" rpy="1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/motor.stl" scale="0.00084 0.00084 0.00084"/></geometry>
    </collision>
    <visual>
      <origin xyz="0 -0.002 0" rpy="1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/cap.stl" scale="0.00084 0.00084 0.00084"/></geometry>
      <material name="teal"/>
    </visual>
    <collision>
      <origin xyz="0 -0.002 0" rpy="1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/cap.stl" scale="0.00084 0.00084 0.00084"/></geometry>
    </collision>
    <visual>
      <origin xyz="0 -0.05 0"/>
      <geometry><mesh filename="meshes/forearm.stl" scale="0.001 0.001 0.001"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <origin xyz="0 -0.05 0"/>
      <geometry><mesh filename="meshes/forearm.stl" scale="0.001 0.001 0.001"/></geometry>
    </collision>
    <visual>
      <origin xyz="0 -0.008 0.39" rpy="1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/motor.stl" scale="0.00068 0.00068 0.00068"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <origin xyz="0 -0.008 0.39" rpy="1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/motor.stl" scale="0.00068 0.00068 0.00068"/></geometry>
    </collision>
    <visual>
      <origin xyz="0 -0.008 0.39" rpy="1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/cap.stl" scale="0.00068 0.00068 0.00068"/></geometry>
      <material name="teal"/>
    </visual>
    <collision>
      <origin xyz="0 -0.008 0.39" rpy="1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/cap.stl" scale="0.00068 0.00068 0.00068"/></geometry>
    </collision>
  </link>

  <joint name="wrist_1" type="revolute">
    <parent link="forearm"/>
    <child link="wrist_1_link"/>
    <origin xyz="0 0 0.39"/>
    <axis xyz="0 1 0"/>
    <limit lower="-6.2832" upper="6.2832" velocity="3.1" effort="28"/>
  </joint>
  <link name="wrist_1_link">
    <visual>
      <origin xyz="0 0.014 0" rpy="-1.570796326795 0 0"/>
      <geometry><cylinder radius="0.035" length="0.044"/></geometry>
      <material name="graphite"/>
    </visual>
    <collision>
      <origin xyz="0 0.014 0" rpy="-1.570796326795 0 0"/>
      <geometry><cylinder radius="0.035" length="0.044"/></geometry>
    </collision>
    <visual>
      <origin xyz="0 0.05 0.044" rpy="3.14159265359 0 0"/>
      <geometry><mesh filename="meshes/motor.stl" scale="0.00066 0.00066 0.00066"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <origin xyz="0 0.05 0.044" rpy="3.14159265359 0 0"/>
      <geometry><mesh filename="meshes/motor.stl" scale="0.00066 0.00066 0.00066"/></geometry>
    </collision>
    <visual>
      <origin xyz="0 0.05 0.044" rpy="3.14159265359 0 0"/>
      <geometry><mesh filename="meshes/cap.stl" scale="0.00066 0.00066 0.00066"/></geometry>
      <material name="teal"/>
    </visual>
    <collision>
      <origin xyz="0 0.05 0.044" rpy="3.14159265359 0 0"/>
      <geometry><mesh filename="meshes/cap.stl" scale="0.00066 0.00066 0.00066"/></geometry>
    </collision>
  </link>

  <joint name="wrist_2" type="revolute">
    <parent link="wrist_1_link"/>
    <child link="wrist_2_link"/>
    <origin xyz="0 0.05 0.044"/>
    <axis xyz="0 0 1"/>
    <limit lower="-6.2832" upper="6.2832" velocity="3.1" effort="28"/>
  </joint>
  <link name="wrist_2_link">
    <visual>
      <origin xyz="0 0 0.018"/>
      <geometry><cylinder radius="0.035" length="0.036"/></geometry>
      <material name="graphite"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.018"/>
      <geometry><cylinder radius="0.035" length="0.036"/></geometry>
    </collision>
    <visual>
      <origin xyz="0 0.044 0.05" rpy="1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/motor.stl" scale="0.00066 0.00066 0.00066"/></geometry>
      <material name="shell"/>
    </visual>
    <collision>
      <origin xyz="0 0.044 0.05" rpy="1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/motor.stl" scale="0.00066 0.00066 0.00066"/></geometry>
    </collision>
    <visual>
      <origin xyz="0 0.044 0.05" rpy="1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/cap.stl" scale="0.00066 0.00066 0.00066"/></geometry>
      <material name="teal"/>
    </visual>
    <collision>
      <origin xyz="0 0.044 0.05" rpy="1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/cap.stl" scale="0.00066 0.00066 0.00066"/></geometry>
    </collision>
  </link>

  <joint name="wrist_3" type="revolute">
    <parent link="wrist_2_link"/>
    <child link="hand"/>
    <origin xyz="0 0.044 0.05"/>
    <axis xyz="0 1 0"/>
    <limit lower="-6.2832" upper="6.2832" velocity="3.1" effort="28"/>
  </joint>
  <link name="hand">
    <visual>
      <origin xyz="0 0.015 0" rpy="-1.570796326795 0 0"/>
      <geometry><cylinder radius="0.036" length="0.03"/></geometry>
      <material name="steel"/>
    </visual>
    <collision>
      <origin xyz="0 0.015 0" rpy="-1.570796326795 0 0"/>
      <geometry><cylinder radius="0.036" length="0.03"/></geometry>
    </collision>
    <visual>
      <origin xyz="0 0.03 0" rpy="-1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/palm.stl" scale="0.001 0.001 0.001"/></geometry>
      <material name="graphite"/>
    </visual>
    <collision>
      <origin xyz="0 0.03 0" rpy="-1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/palm.stl" scale="0.001 0.001 0.001"/></geometry>
    </collision>
    <visual>
      <origin xyz="0.04 0.085 0" rpy="-1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/finger.stl" scale="0.001 0.001 0.001"/></geometry>
      <material name="steel"/>
    </visual>
    <collision>
      <origin xyz="0.04 0.085 0" rpy="-1.570796326795 0 0"/>
      <geometry><mesh filename="meshes/finger.stl" scale="0.001 0.001 0.001"/></geometry>
    </collision>
    <visual>
      <origin xyz="-0.04 0.085 0" rpy="-1.570796326795 3.14159265359 0"/>
      <geometry><mesh filename="meshes/finger.stl" scale="0.001 0.001 0.001"/></geometry>
      <material name="steel"/>
    </visual>
    <collision>
      <origin xyz="-0.04 0.085 0" rpy="-1.570796326795 3.14159265359 0"/>
      <geometry><mesh filename="meshes/finger.stl" scale="0.001 0.001 0.001"/></geometry>
    </collision>
  </link>

  <!-- Between the fingertips. Its z axis points away from the palm, and the fingers close along x. -->
  <joint name="tool_mount" type="fixed">
    <parent link="hand"/>
    <child link="tool"/>
    <origin xyz="0 0.165 0" rpy="-1.570796326795 0 0"/>
  </joint>
  <link name="tool"/>
</robot>
