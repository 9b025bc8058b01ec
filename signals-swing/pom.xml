<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.signals</groupId>
    <artifactId>signals-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>signals-swing</artifactId>
  <name>Signals for Swing</name>
  <description>Binds Swing's fields, lists and tables to properties.</description>

  <dependencies>
    <dependency>
      <groupId>dev.signals</groupId>
      <artifactId>signals-collections</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.signals</groupId>
      <artifactId>signals-java-interop</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>flatten-maven-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
