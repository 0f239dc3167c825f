<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.epistream</groupId>
    <artifactId>epistream</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>epistream-system-tests</artifactId>
  <description>Tests of the packaged product against real brokers and outside programs</description>

  <dependencies>
    <dependency>
      <groupId>io.epistream</groupId>
      <artifactId>epistream-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.testcontainers</groupId>
      <artifactId>testcontainers-kafka</artifactId>
      <version>2.0.5</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.networknt</groupId>
      <artifactId>json-schema-validator</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <build>
    <!-- The example is a project of its own. Compiling it here as well gives it our lint and null checks. -->
    <sourceDirectory>../examples/clients/java/src/main/java</sourceDirectory>
    <plugins>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <!-- Optimising a broker's code takes longer than it saves. -->
          <argLine>-Xmx3g -XX:+UseParallelGC -XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=200m -Dorg.slf4j.simpleLogger.log.io.epistream=error</argLine>
          <properties>
            <!-- More than the cores, as these tests mostly wait. The longest have an @Order, and so start first. -->
            <configurationParameters>${junit.sideBySide}
              junit.jupiter.execution.parallel.config.fixed.parallelism=3
            </configurationParameters>
          </properties>
          <systemPropertyVariables>
            <epistream.root>${maven.multiModuleProjectDirectory}</epistream.root>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
