<?xml version="1.0" encoding="UTF-8"?>
<!-- Without this file, Logback prints a line for every task of Spring's executor. -->
<configuration>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <encoder>
      <pattern>%level %logger: %message%n</pattern>
    </encoder>
  </appender>
  <logger name="org.springframework" level="WARN"/>
  <logger name="io.netty" level="WARN"/>
  <root level="DEBUG">
    <appender-ref ref="console"/>
  </root>
</configuration>
