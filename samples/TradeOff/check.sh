#!/usr/bin/env bash
exec bash "$(dirname "$0")/../../.ci/shown" TradeOff trade-offs
