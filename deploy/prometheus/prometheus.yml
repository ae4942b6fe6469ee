global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: frrgrid
    authorization:
      credentials_file: token
    # One address for each silo: a network alias in Compose, a headless service in Kubernetes.
    dns_sd_configs:
      - names: [silos]
        type: A
        port: 5080
        refresh_interval: 5s
