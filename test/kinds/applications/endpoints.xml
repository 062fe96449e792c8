<?xml version="1.0" encoding="UTF-8"?>
<endpoint-folder multiple-value-separator=";">
  <endpoint name="order">
    <include-in-hash>
      <parameter name="city"/>
      <parameter name="code"/>
      <parameter name="city"/>
    </include-in-hash>
    <task class="any"><endpoint name="order"/><include-in-hash><parameter name="none"/></include-in-hash></task>
  </endpoint>
  <parameter name="city" default-value="Köln"/>
  <parameter name="code" default-value="0012"/>
  <endpoint-folder multiple-value-separator="">
    <parameter name="city"/>
    <endpoint name="inner">
      <parameter name="note" default-value=""/>
      <parameter-transformation xslt="x.xslt"><parameter name="city" default-value="no"/></parameter-transformation>
      <include-in-hash><parameter name="city"/><parameter name="note"/></include-in-hash>
    </endpoint>
    <endpoint name="plain" multiple-value-separator=" "/>
  </endpoint-folder>
</endpoint-folder>
