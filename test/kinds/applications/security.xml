<?xml version="1.0" encoding="UTF-8"?>
<security>
  <secret-key>Schlüssel für größere Formulare</secret-key>
  <secret-key>0012</secret-key>
  <secret-key> a &amp; <![CDATA[<b>]]>&#x20AC; </secret-key>
</security>
