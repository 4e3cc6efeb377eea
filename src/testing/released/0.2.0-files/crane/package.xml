<?xml version="1.0"?>
<package format="3">
  <name>crane_description</name>
  <version>1.0.0</version>
</package>
