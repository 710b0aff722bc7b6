<linker>
  <assembly fullname="Cmaes.Properties">
    <type fullname="*Digest*" preserve="all" />
  </assembly>
</linker>
