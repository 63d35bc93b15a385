# Untested.
FROM python:3.11-slim
RUN --mount=type=bind,target=/source pip install --no-cache-dir -c /source/constraints.txt '/source[s3]'
RUN useradd --system gofro && install -d -o gofro /data
USER gofro
ENV GOFRO_DATA_DIR=/data
ENTRYPOINT ["gofro"]
