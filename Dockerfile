FROM python:3.11-slim AS build
COPY . /source
RUN python -m venv /opt/twistmark \
    && /opt/twistmark/bin/pip install --no-cache-dir --constraint /source/constraints.txt "/source[postgres]"

FROM python:3.11-slim
RUN useradd --uid 10001 twistmark && install --directory --owner twistmark --mode 700 /data
COPY --from=build /opt/twistmark /opt/twistmark
ENV PATH=/opt/twistmark/bin:$PATH TWISTMARK_DATA_DIR=/data TWISTMARK_HOST=0.0.0.0
USER 10001
WORKDIR /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=20s --start-period=60s \
    CMD ["twistmark", "ready"]
ENTRYPOINT ["twistmark"]
CMD ["serve"]
