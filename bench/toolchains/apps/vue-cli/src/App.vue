<template>
  <nav><router-link to="/">Home</router-link><router-link to="/export">Export</router-link></nav>
  <main><router-view /></main>
</template>

<style>
body {
  margin: 0;
  font-family: sans-serif;
  color: #223;
}
nav {
  display: flex;
  gap: 1rem;
  padding: 1rem;
  background: #eef;
}
main {
  padding-inline: 1rem;
}
</style>
