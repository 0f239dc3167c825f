# Build from the repository's root: docker build -f deploy/Dockerfile -t epistream-worker:0.2.0 .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mvn --batch-mode -Dquick --projects worker --also-make package

FROM eclipse-temurin:17-jre
COPY --from=build /source/worker/target/lib /opt/epistream/lib
COPY deploy/start-worker /opt/epistream/
USER 10001:10001
ENV EPISTREAM_METRICS_HOST=0.0.0.0 \
    EPISTREAM_METRICS_PORT=9464 \
    JDK_JAVA_OPTIONS=-Xmx1g
EXPOSE 9464
ENTRYPOINT ["/bin/sh", "/opt/epistream/start-worker"]
