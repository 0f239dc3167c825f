<?xml version="1.0" encoding="UTF-8"?>
<!-- A project of its own. Run `mvn install -Dquick` in Epistream's root first, then here: mvn -q compile exec:java -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>epistream-example</artifactId>
  <version>1</version>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <exec.mainClass>example.Service</exec.mainClass>
  </properties>

  <dependencies>
    <!-- The client and the messages. -->
    <dependency>
      <groupId>io.epistream</groupId>
      <artifactId>epistream-protocol</artifactId>
      <version>0.2.0</version>
    </dependency>
    <!-- Only for running scenarios without Kafka. -->
    <dependency>
      <groupId>io.epistream</groupId>
      <artifactId>epistream-simulation</artifactId>
      <version>0.2.0</version>
    </dependency>
    <!-- Kafka's client logs through SLF4J, which complains if it finds no logger. Put your own here. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>2.0.20</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.5.0</version>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.6.4</version>
      </plugin>
    </plugins>
  </build>
</project>
