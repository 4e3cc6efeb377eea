<mujoco>
  <default>
    <joint axis="0 1 0"/>
    <default class="bar"><geom type="capsule" size="0.01"/></default>
  </default>
</mujoco>
