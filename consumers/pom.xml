<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.signals</groupId>
    <artifactId>signals-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>signals-consumers</artifactId>
  <packaging>pom</packaging>
  <name>Signals consumer projects</name>
  <description>Builds the projects in src/it against jars installed in a throwaway repository.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <invoker.skip>${checks.skip}</invoker.skip>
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
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-invoker-plugin</artifactId>
        <version>3.10.1</version>
        <configuration>
          <cloneProjectsTo>${project.build.directory}/it</cloneProjectsTo>
          <localRepositoryPath>${project.build.directory}/repository</localRepositoryPath>
          <streamLogsOnFailures>true</streamLogsOnFailures>
          <timeoutInSeconds>300</timeoutInSeconds>
          <mavenOpts>-XX:TieredStopAtLevel=1</mavenOpts>
          <goals>
            <goal>process-classes</goal>
          </goals>
          <!-- Copied from the user's repository, so that no run downloads them again. -->
          <extraArtifacts>
            <extraArtifact>org.apache.maven.plugins:maven-resources-plugin:${resources.plugin.version}:maven-plugin</extraArtifact>
            <extraArtifact>org.apache.maven.plugins:maven-compiler-plugin:${compiler.plugin.version}:maven-plugin</extraArtifact>
            <extraArtifact>org.codehaus.mojo:exec-maven-plugin:${exec.plugin.version}:maven-plugin</extraArtifact>
            <extraArtifact>org.jetbrains.kotlin:kotlin-maven-plugin:${kotlin.stdlib.version}:maven-plugin</extraArtifact>
          </extraArtifacts>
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

  <profiles>
    <profile>
      <id>skip-tests</id>
      <activation>
        <property>
          <name>skipTests</name>
        </property>
      </activation>
      <properties>
        <invoker.skip>${checks.skip}</invoker.skip>
      </properties>
    </profile>
  </profiles>
</project>
