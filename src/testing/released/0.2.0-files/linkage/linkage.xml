<mujoco model="linkage">
  <!-- A crank drives a rocker through a rod on two ball joints, and a geared flag follows the rocker. -->
  <include file="defaults.xml"/>
  <worldbody>
    <body name="crank" pos="0 0 0.5" childclass="bar">
      <joint name="drive" range="-100 100"/>
      <geom fromto="0 0 0 0 0 0.1"/>
      <body name="rod" pos="0 0 0.1">
        <joint name="socket" type="ball"/>
        <geom fromto="0.03 0 0.01 0.37 0.05 0.09"/>
      </body>
    </body>
    <body name="rocker" pos="0.4 0.05 0.4" euler="0 0 10" childclass="bar">
      <joint name="swing"/>
      <geom fromto="0 0 0 0 0 0.3"/>
    </body>
    <body name="flag" pos="0.4 0.4 0.4" childclass="bar">
      <joint name="wave" type="slide" axis="0 0 1" range="-1 1"/>
      <geom type="box" size="0.05 0.01 0.03"/>
    </body>
  </worldbody>
  <equality>
    <connect body1="rod" body2="rocker" anchor="0.4 0.05 0.1"/>
    <joint joint1="wave" joint2="swing" polycoef="0 0.2 0.1 0 0"/>
  </equality>
  <actuator><motor joint="drive" gear="4" ctrlrange="-2 2"/></actuator>
  <keyframe><key name="home" qpos="0.002 1 0 0 0 0 0"/></keyframe>
</mujoco>
