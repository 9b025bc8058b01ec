<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.signals</groupId>
    <artifactId>signals-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>signals-consumers</artifactId>
  <packaging>pom</packaging>
  <name>Signals consumer projects</name>
  <description>Builds the projects in src/it against jars installed in a throwaway repository.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <invoker.parallelThreads>1C</invoker.parallelThreads>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.signals</groupId>
      <artifactId>signals-coroutines</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.signals</groupId>
      <artifactId>signals-java-interop</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.signals</groupId>
      <artifactId>signals-collections</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.signals</groupId>
      <artifactId>signals-swing</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.signals</groupId>
      <artifactId>signals-bom</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-invoker-plugin</artifactId>
        <version>3.10.1</version>
        <configuration>
          <cloneProjectsTo>${project.build.directory}/it</cloneProjectsTo>
          <localRepositoryPath>${project.build.directory}/repository</localRepositoryPath>
          <settingsFile>src/it/settings.xml</settingsFile>
          <streamLogsOnFailures>true</streamLogsOnFailures>
          <timeoutInSeconds>600</timeoutInSeconds>
          <mavenOpts>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC</mavenOpts>
          <!-- A project names other goals in its invoker.properties. -->
          <goals>
            <goal>process-classes</goal>
          </goals>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>install</goal>
              <goal>run</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
